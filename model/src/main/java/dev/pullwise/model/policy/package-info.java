/** Policies for one sensor that need only its age and level. */
package dev.pullwise.model.policy;
