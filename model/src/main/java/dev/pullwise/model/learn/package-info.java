/** The policy {@code adaptive}, which learns as it polls. */
package dev.pullwise.model.learn;
