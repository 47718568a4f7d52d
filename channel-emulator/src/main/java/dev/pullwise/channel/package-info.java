/** The channel emulator. */
package dev.pullwise.channel;
