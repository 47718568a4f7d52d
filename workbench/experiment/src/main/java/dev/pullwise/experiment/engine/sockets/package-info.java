/** Running a job on three processes. */
package dev.pullwise.experiment.engine.sockets;
