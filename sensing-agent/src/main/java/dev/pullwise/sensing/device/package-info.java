/** Drivers that read real devices. */
package dev.pullwise.sensing.device;
