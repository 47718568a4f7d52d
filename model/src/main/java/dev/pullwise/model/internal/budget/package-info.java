/**
 * The arithmetic behind every allowance: what a window has left, the reserve, and the choice of
 * rung.
 */
package dev.pullwise.model.internal.budget;
