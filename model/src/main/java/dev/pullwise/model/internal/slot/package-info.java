/** What the roles hand each other in a slot, held in arrays that are used again. */
package dev.pullwise.model.internal.slot;
