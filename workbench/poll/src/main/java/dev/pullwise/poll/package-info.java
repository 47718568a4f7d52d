/** Polling real devices with a scenario's policy. */
package dev.pullwise.poll;
