/** Where a log keeps its times, and how they are read. */
package dev.pullwise.logs.time;
