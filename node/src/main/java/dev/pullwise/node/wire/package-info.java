/** Connections, and the frames on them. */
package dev.pullwise.node.wire;
