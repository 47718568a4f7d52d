/** Users' formulas, and the matrix arithmetic that chains need. */
package dev.pullwise.model.algebra;
