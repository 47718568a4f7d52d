/** Results as pages with charts. */
package dev.pullwise.report.page;
