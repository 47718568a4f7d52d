/** Tables and indices that also go by how long a query has been unanswered. */
package dev.pullwise.model.wait;
