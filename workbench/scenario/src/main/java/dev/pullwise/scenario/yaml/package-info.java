/** YAML values that remember where they were typed. */
package dev.pullwise.scenario.yaml;
