/** The best table for one link, and the exact figures of any table. */
package dev.pullwise.model.solver;
