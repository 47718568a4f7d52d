/** The estimate: the best guess of each reading between its updates. */
package dev.pullwise.model.internal.estimator;
