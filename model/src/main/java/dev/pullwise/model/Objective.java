package dev.pullwise.model;

/** Whose long-run mean a solver maximizes. */
public enum Objective {
  GOE,
  NGOE
}
