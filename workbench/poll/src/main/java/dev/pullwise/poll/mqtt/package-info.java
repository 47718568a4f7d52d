/** Publishes readings and estimates to a broker. */
package dev.pullwise.poll.mqtt;
