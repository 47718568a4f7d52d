/** What every agent shares: its server, its handshake and its session. */
package dev.pullwise.node;
