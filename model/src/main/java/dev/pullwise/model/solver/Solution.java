package dev.pullwise.model.solver;

import dev.pullwise.model.Prediction;
import dev.pullwise.model.Table;

/**
 * An optimal table and what it achieves.
 *
 * @param queryPrice what one more query would add to the objective; 0 if the budget is slack
 */
public record Solution(Table table, Prediction predicted, double queryPrice) {}
