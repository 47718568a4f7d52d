/** Sensors that decide for themselves when to send. */
package dev.pullwise.model.push;
