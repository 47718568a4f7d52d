/** A problem's parts: the source, the scores, the budget and the table. */
package dev.pullwise.model;
