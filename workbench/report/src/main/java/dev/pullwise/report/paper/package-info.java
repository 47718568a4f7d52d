/** The paper's claims, checked. */
package dev.pullwise.report.paper;
