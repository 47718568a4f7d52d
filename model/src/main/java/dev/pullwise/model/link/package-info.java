/** What each of the three roles does in one slot. */
package dev.pullwise.model.link;
