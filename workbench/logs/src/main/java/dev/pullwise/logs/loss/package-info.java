/** Logs of which packets a link lost. */
package dev.pullwise.logs.loss;
