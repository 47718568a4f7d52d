package dev.pullwise.scenario.named;

import dev.pullwise.files.WholeFile;

/** A file that the scenario names, as it is stored beside a copy of the scenario. */
public record Attachment(int checksum, WholeFile.Content content) {}
