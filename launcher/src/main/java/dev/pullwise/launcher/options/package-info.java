/** Options that several commands share. */
package dev.pullwise.launcher.options;
