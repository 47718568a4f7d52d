/** What every scheduler works with: what it knows, and what it may spend. */
package dev.pullwise.model.schedule;
