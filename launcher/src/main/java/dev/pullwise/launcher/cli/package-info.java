/** The commands, which parse, call and print. */
package dev.pullwise.launcher.cli;
