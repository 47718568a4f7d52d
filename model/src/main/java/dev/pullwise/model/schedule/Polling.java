package dev.pullwise.model.schedule;

import dev.pullwise.model.fleet.FleetLinks;

/** What a scheduler works with. */
public record Polling(
    FleetLinks links, SpendingRules rules, Allowance allowance, Knowledge known) {}
