/** What planning has decided, as values that the engines, the exports and the reports read. */
package dev.pullwise.experiment.plan;
