/** The formats that hold a log's rows. */
package dev.pullwise.logs.sheet;
