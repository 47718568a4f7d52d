/*
 * The sensor's side of push, exported by Pullwise 0.3.0. C99 or C++.
 *
 *     pullwise_t state;
 *     pullwise_start(&state, seed);
 *     once in each slot:
 *         if (pullwise_sends(&state, reading) && transmit(reading)) pullwise_acked(&state);
 *
 * It sends at most 28 updates in each 144 slots, and allocates nothing.
 */
#ifndef PULLWISE_PUSH_H
#define PULLWISE_PUSH_H

#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define PULLWISE_FLASH PROGMEM
#define PULLWISE_READ(to, from) memcpy_P(&(to), &(from), sizeof(to))
#else
#define PULLWISE_FLASH
#define PULLWISE_READ(to, from) ((to) = (from))
#endif
#define PULLWISE_WINDOW_SLOTS 144UL
#define PULLWISE_WINDOW_SENDS 28UL

/* So many of a window's sends are spread evenly over it, and are never spent ahead of time. */
#define PULLWISE_RESERVED_SENDS 23UL

/* The fewest slots from one send to the next. */
#define PULLWISE_MIN_GAP 1UL

typedef struct {
    uint32_t slots_left;
    uint32_t sends_left;
    uint32_t since_send;
    uint32_t age;
    uint8_t held;
    uint8_t sent;
} pullwise_t;

/* Call it when the last update that was sent is known to have arrived. */
static inline void pullwise_acked(pullwise_t *state) {
    state->held = state->sent;
    state->age = state->since_send;
}

#define PULLWISE_LEVELS 4
#define PULLWISE_MAX_AGE 16UL
#define PULLWISE_RUNGS 37

/* The readings that part the levels, in the sensor's own units. */
static const double pullwise_edges[PULLWISE_LEVELS - 1] PULLWISE_FLASH = { 17.925, 19.85, 21.775 };

/* A reading on an edge belongs to the level above it. */
static inline unsigned pullwise_level(double reading) {
    unsigned level = 0;
    for (; level < PULLWISE_LEVELS - 1; level++) {
        double edge;
        PULLWISE_READ(edge, pullwise_edges[level]);
        if (!(reading >= edge)) break;
    }
    return level;
}
/* Each rung is a way to spend, from the thriftiest up. */
static const float pullwise_rates[PULLWISE_RUNGS] PULLWISE_FLASH = { 0.07692308f, 0.07726816f, 0.077700794f, 0.07857018f, 0.07951952f, 0.08083809f, 0.08197647f, 0.082846865f, 0.08472612f, 0.08711298f, 0.08864449f, 0.09132658f, 0.093980625f, 0.098417476f, 0.10392628f, 0.110684246f, 0.11620755f, 0.12563995f, 0.13194318f, 0.14128895f, 0.15014675f, 0.16448782f, 0.18592662f, 0.20362069f, 0.23362824f, 0.26884598f, 0.30673966f, 0.34136742f, 0.36001033f, 0.40851605f, 0.43989336f, 0.48276812f, 0.53206366f, 0.5934174f, 0.7057409f, 0.83496314f, 1.0f };

/* [step of age][level held * PULLWISE_LEVELS + level seen]: the first rung at which it sends. */
static const uint8_t pullwise_first[][PULLWISE_LEVELS * PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 34, 18, 10, 3, 17, 36, 22, 9, 8, 18, 36, 18, 3, 10, 24, 35 },
    { 31, 17, 10, 3, 16, 33, 22, 8, 8, 18, 33, 17, 3, 10, 23, 32 },
    { 29, 17, 10, 3, 16, 30, 22, 8, 8, 18, 30, 17, 3, 10, 23, 29 },
    { 27, 17, 10, 3, 15, 28, 21, 8, 8, 17, 28, 17, 3, 10, 23, 27 },
    { 26, 17, 10, 3, 15, 26, 20, 8, 7, 17, 27, 17, 3, 10, 23, 26 },
    { 25, 16, 10, 3, 14, 26, 20, 8, 7, 17, 26, 17, 3, 10, 22, 25 },
    { 25, 16, 9, 3, 14, 25, 20, 8, 6, 17, 26, 16, 3, 9, 22, 25 },
    { 24, 15, 9, 3, 13, 25, 19, 7, 6, 17, 25, 15, 3, 9, 22, 24 },
    { 24, 15, 9, 3, 13, 24, 19, 6, 5, 17, 25, 15, 3, 9, 22, 24 },
    { 24, 14, 9, 3, 12, 24, 19, 6, 5, 16, 25, 14, 3, 9, 21, 24 },
    { 23, 14, 9, 3, 12, 24, 19, 5, 5, 16, 24, 13, 3, 9, 21, 23 },
    { 22, 14, 8, 2, 11, 24, 18, 5, 5, 15, 24, 12, 3, 8, 21, 22 },
    { 20, 13, 8, 2, 11, 23, 18, 5, 4, 14, 24, 12, 2, 8, 21, 19 },
    { 19, 13, 7, 1, 11, 23, 18, 4, 4, 13, 24, 11, 2, 7, 21, 17 },
    { 18, 13, 6, 1, 10, 22, 18, 4, 4, 12, 24, 11, 1, 6, 21, 15 },
    { 18, 13, 6, 1, 10, 22, 18, 4, 4, 12, 24, 11, 1, 6, 21, 15 },
};

/* Exact for few slots, and then 2^bits steps to each doubling. */
static inline unsigned pullwise_step(uint32_t slots, unsigned bits) {
    unsigned shift = 0;
    while (slots >> shift >= 2u << bits) shift++;
    return (shift << bits) + (unsigned) (slots >> shift) - 1;
}
/* Nothing here is random, so any seed will do. */
static inline void pullwise_start(pullwise_t *state, uint32_t seed) {
    (void) seed;
    state->slots_left = state->sends_left = state->age = 0;
    state->since_send = PULLWISE_MIN_GAP;
    state->held = state->sent = 0;
}

/* The rung that would use up just what is left. */
static inline unsigned pullwise_rung(const pullwise_t *state) {
    float target = (float) state->sends_left / (float) state->slots_left;
    float spare = (target - 0.15972222f) / 0.1f;
    float rates[2];
    unsigned rung = 0;
    if (spare < target) target = spare;
    if (target > 1.0f) target = 1.0f;
    for (; rung + 1 < PULLWISE_RUNGS; rung++) {
        PULLWISE_READ(rates[0], pullwise_rates[rung]);
        PULLWISE_READ(rates[1], pullwise_rates[rung + 1]);
        if (!(2 * target > rates[0] + rates[1])) break;
    }
    return rung;
}

static inline int pullwise_wants(pullwise_t *state, double reading) {
    unsigned seen = pullwise_level(reading);
    uint8_t from;
    if (state->age >= PULLWISE_MAX_AGE) return 1;
    PULLWISE_READ(from, pullwise_first[pullwise_step(state->age, 5)][state->held * PULLWISE_LEVELS + seen]);
    return pullwise_rung(state) >= from;
}

static inline void pullwise_note(pullwise_t *state, double reading) {
    state->sent = (uint8_t) pullwise_level(reading);
}

/* Call it once in each slot. If it says to send, the update counts, whether or not it arrives. */
static inline int pullwise_sends(pullwise_t *state, double reading) {
    int sends;
    if (state->slots_left == 0) {
        state->slots_left = PULLWISE_WINDOW_SLOTS;
        state->sends_left = PULLWISE_WINDOW_SENDS;
    }
    if (state->age < 0x7fffffffUL) state->age++;
    if (state->since_send < 0x7fffffffUL) state->since_send++;
    sends = pullwise_wants(state, reading) && state->since_send >= PULLWISE_MIN_GAP
        && (uint64_t) state->sends_left * PULLWISE_WINDOW_SLOTS > (uint64_t) PULLWISE_RESERVED_SENDS * (state->slots_left - 1);
    state->slots_left--;
    if (sends) {
        state->sends_left--;
        state->since_send = 0;
        pullwise_note(state, reading);
    }
    return sends;
}

#endif
