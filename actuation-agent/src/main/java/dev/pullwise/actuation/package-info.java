/** The actuation agent. */
package dev.pullwise.actuation;
