/** The sensing agent. */
package dev.pullwise.sensing;
