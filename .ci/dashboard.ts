// What a dashboard may hold: Grafana's own types, with each kind of panel tied to its options.
import type * as grafana from "@grafana/schema";
import type * as barchart from "@grafana/schema/dist/esm/raw/composable/barchart/panelcfg/x/BarChartPanelCfg_types.gen";
import type * as bargauge from "@grafana/schema/dist/esm/raw/composable/bargauge/panelcfg/x/BarGaugePanelCfg_types.gen";
import type * as stat from "@grafana/schema/dist/esm/raw/composable/stat/panelcfg/x/StatPanelCfg_types.gen";
import type * as timeseries from "@grafana/schema/dist/esm/raw/composable/timeseries/panelcfg/x/TimeSeriesPanelCfg_types.gen";

/** JSON has an enum's value in place of its member. */
type Json<T> = T extends string ? `${T}` : T extends object ? { [K in keyof T]: Json<T[K]> } : T;

/** The package leaves a query's fields to its data source. These are the ones in use. */
type Query = grafana.DataQuery & { expr: string; legendFormat?: string; format?: "table"; instant?: boolean; range?: boolean };

/** Grafana fills in the options that a panel leaves out. */
type Panel<Type, Options, Custom = never> = Omit<grafana.Panel, "type" | "options" | "fieldConfig" | "targets"> & {
  type: Type;
  options?: Partial<Options>;
  fieldConfig: Omit<grafana.FieldConfigSource, "defaults"> & { defaults: Omit<grafana.FieldConfig, "custom"> & { custom?: Custom } };
  targets: Query[];
};

export type Dashboard = Json<
  Omit<grafana.Dashboard, "panels"> & {
    panels: Array<
      | grafana.RowPanel
      | Panel<"barchart", barchart.Options, barchart.FieldConfig>
      | Panel<"bargauge", bargauge.Options>
      | Panel<"stat", stat.Options>
      | Panel<"timeseries", timeseries.Options, timeseries.FieldConfig>
    >;
  }
>;
