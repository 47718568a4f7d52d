/** The keys of a scenario, and changes to them from the command line. */
package dev.pullwise.scenario.keys;
