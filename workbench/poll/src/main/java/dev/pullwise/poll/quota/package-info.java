/** Quotas, and the count of queries that keeps them through restarts. */
package dev.pullwise.poll.quota;
