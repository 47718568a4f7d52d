/*
 * The sensor's side of push, exported by Pullwise 0.3.0. C99 or C++.
 *
 *     pullwise_t state;
 *     pullwise_start(&state, seed);
 *     once in each slot:
 *         if (pullwise_sends(&state, reading) && transmit(reading)) pullwise_acked(&state);
 *
 * It sends at most 20 updates in each 100 slots, and allocates nothing.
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
#define PULLWISE_WINDOW_SLOTS 100UL
#define PULLWISE_WINDOW_SENDS 20UL

/* So many of a window's sends are spread evenly over it, and are never spent ahead of time. */
#define PULLWISE_RESERVED_SENDS 0UL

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
#define PULLWISE_RUNGS 31

static const double pullwise_readings[PULLWISE_LEVELS] PULLWISE_FLASH = { 0.0, 2.0, 5.0, 9.0 };

/* The scenario has no edges, so a reading belongs to the level whose own is nearest. */
static inline unsigned pullwise_nearest_level(double reading) {
    unsigned level, nearest = 0;
    double least = 0;
    for (level = 0; level < PULLWISE_LEVELS; level++) {
        double own, distance;
        PULLWISE_READ(own, pullwise_readings[level]);
        distance = own > reading ? own - reading : reading - own;
        if (level == 0 || distance < least) {
            least = distance;
            nearest = level;
        }
    }
    return nearest;
}
/* Each rung is a way to spend, from the thriftiest up. */
static const float pullwise_rates[PULLWISE_RUNGS] PULLWISE_FLASH = { 0.07692308f, 0.07764263f, 0.07842791f, 0.0794174f, 0.080690384f, 0.08204409f, 0.08332043f, 0.08454008f, 0.085875295f, 0.0883819f, 0.09107129f, 0.09451418f, 0.09958818f, 0.10220876f, 0.10667558f, 0.111121655f, 0.115533836f, 0.1218197f, 0.12682286f, 0.13613991f, 0.15140949f, 0.16730124f, 0.18639672f, 0.19490932f, 0.21005641f, 0.22544403f, 0.2374092f, 0.26855358f, 0.2751461f, 0.29616958f, 0.3355782f };

/* [step of age][level held * PULLWISE_LEVELS + level seen]: the first rung at which it sends. */
static const uint8_t pullwise_first[][PULLWISE_LEVELS * PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 255, 30, 17, 9, 23, 255, 27, 13, 13, 27, 255, 17, 5, 13, 22, 255 },
    { 255, 30, 17, 9, 23, 255, 27, 13, 13, 27, 255, 17, 5, 13, 22, 255 },
    { 255, 30, 17, 8, 23, 255, 26, 13, 13, 26, 255, 17, 5, 12, 22, 255 },
    { 255, 30, 16, 8, 23, 255, 25, 12, 13, 25, 255, 17, 4, 12, 21, 255 },
    { 255, 30, 16, 8, 23, 255, 25, 12, 13, 25, 255, 17, 4, 12, 21, 255 },
    { 255, 30, 16, 7, 23, 255, 24, 12, 13, 24, 255, 16, 4, 11, 21, 255 },
    { 255, 29, 15, 7, 23, 255, 24, 11, 12, 24, 255, 16, 3, 11, 20, 255 },
    { 255, 29, 15, 6, 23, 255, 24, 11, 12, 24, 255, 15, 3, 10, 20, 255 },
    { 255, 29, 15, 6, 23, 255, 24, 10, 11, 24, 255, 15, 3, 10, 20, 255 },
    { 255, 29, 14, 5, 22, 255, 24, 10, 11, 24, 255, 14, 2, 9, 20, 255 },
    { 255, 29, 14, 5, 20, 255, 23, 9, 10, 23, 255, 14, 2, 9, 19, 255 },
    { 255, 29, 14, 5, 19, 255, 23, 9, 9, 23, 255, 14, 2, 8, 19, 255 },
    { 255, 28, 14, 4, 19, 255, 23, 8, 9, 23, 255, 14, 1, 6, 19, 255 },
    { 255, 28, 14, 4, 18, 255, 22, 7, 8, 14, 255, 13, 1, 5, 18, 255 },
    { 255, 28, 14, 3, 15, 255, 20, 6, 7, 13, 255, 12, 1, 4, 18, 255 },
    { 255, 28, 14, 3, 15, 255, 20, 6, 7, 13, 255, 12, 1, 4, 18, 255 },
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
    float spare = (target - 0.0f) / 1.0f;
    float rates[2];
    unsigned rung = 0;
    if (spare < target) target = spare;
    if (target > 0.4f) target = 0.4f;
    for (; rung + 1 < PULLWISE_RUNGS; rung++) {
        PULLWISE_READ(rates[0], pullwise_rates[rung]);
        PULLWISE_READ(rates[1], pullwise_rates[rung + 1]);
        if (!(2 * target > rates[0] + rates[1])) break;
    }
    return rung;
}

static inline int pullwise_wants(pullwise_t *state, double reading) {
    unsigned seen = pullwise_nearest_level(reading);
    uint8_t from;
    if (state->age >= PULLWISE_MAX_AGE) return 1;
    PULLWISE_READ(from, pullwise_first[pullwise_step(state->age, 5)][state->held * PULLWISE_LEVELS + seen]);
    return pullwise_rung(state) >= from;
}

static inline void pullwise_note(pullwise_t *state, double reading) {
    state->sent = (uint8_t) pullwise_nearest_level(reading);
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
