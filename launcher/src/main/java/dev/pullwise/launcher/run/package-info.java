/** Carrying an experiment through, here or on a cluster. */
package dev.pullwise.launcher.run;
