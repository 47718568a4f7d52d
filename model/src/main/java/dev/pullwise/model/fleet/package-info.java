/** How the sensors and links of a run are numbered, and where their random numbers come from. */
package dev.pullwise.model.fleet;
