/** Files that appear whole, and the wording of numbers and errors. */
package dev.pullwise.files;
