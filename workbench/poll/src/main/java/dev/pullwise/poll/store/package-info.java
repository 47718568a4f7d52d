/** The readings in a poller's folder. */
package dev.pullwise.poll.store;
