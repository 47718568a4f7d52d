/** Results as sentences and small tables. */
package dev.pullwise.report.text;
