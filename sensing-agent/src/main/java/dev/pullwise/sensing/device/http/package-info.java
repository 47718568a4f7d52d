/** Asks a web service: its log-ins, its redirects, and what it says of its limits. */
package dev.pullwise.sensing.device.http;
