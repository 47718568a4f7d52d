/** Each sensor's readings, in order and laid on slots. */
package dev.pullwise.logs.readings;
