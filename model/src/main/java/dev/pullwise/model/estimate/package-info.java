/** Models of a source or a channel, fitted to what was seen of it. */
package dev.pullwise.model.estimate;
