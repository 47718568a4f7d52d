/** A scenario made from a user's logs. */
package dev.pullwise.scenario.fit;
