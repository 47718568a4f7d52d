/** Plans for whole scenarios: fleets, ladders of prices, and rehearsals. */
package dev.pullwise.model.plan;
