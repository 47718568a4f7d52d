/** Reads the keys that say how to reach each device and the broker. */
package dev.pullwise.poll.setup;
