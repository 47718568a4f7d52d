/*
 * The sensor's side of push, exported by Pullwise 0.3.0. C99 or C++.
 *
 *     pullwise_t state;
 *     pullwise_start(&state, seed);
 *     once in each slot:
 *         if (pullwise_sends(&state, reading) && transmit(reading)) pullwise_acked(&state);
 *
 * It sends at most 300 updates in each 1500 slots, and allocates nothing.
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
#define PULLWISE_WINDOW_SLOTS 1500UL
#define PULLWISE_WINDOW_SENDS 300UL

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
#define PULLWISE_RUNGS 37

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
static const float pullwise_rates[PULLWISE_RUNGS] PULLWISE_FLASH = { 0.022974534f, 0.023529928f, 0.023701424f, 0.023970721f, 0.024151219f, 0.025031552f, 0.025286566f, 0.02562475f, 0.0267008f, 0.027821487f, 0.029055439f, 0.029955756f, 0.031280566f, 0.03230604f, 0.03367054f, 0.034772485f, 0.037276097f, 0.038681325f, 0.041495495f, 0.04480697f, 0.049018845f, 0.053272f, 0.058724217f, 0.061550707f, 0.06949911f, 0.07398594f, 0.084436506f, 0.0900036f, 0.10681588f, 0.1264818f, 0.14158072f, 0.1643619f, 0.18006173f, 0.20587431f, 0.22827226f, 0.26864642f, 0.3314787f };

/* [step of age][level held * PULLWISE_LEVELS + level seen]: the first rung at which it sends. */
static const uint8_t pullwise_first[][PULLWISE_LEVELS * PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 255, 36, 34, 28, 34, 255, 35, 30, 30, 35, 255, 34, 28, 34, 36, 255 },
    { 255, 33, 30, 24, 30, 255, 32, 27, 27, 32, 255, 30, 24, 30, 33, 255 },
    { 255, 31, 28, 21, 29, 255, 31, 24, 24, 31, 255, 29, 21, 28, 31, 255 },
    { 255, 29, 26, 19, 28, 255, 29, 22, 22, 29, 255, 28, 19, 26, 29, 255 },
    { 255, 28, 24, 18, 26, 255, 28, 21, 21, 28, 255, 26, 18, 24, 28, 255 },
    { 255, 27, 22, 16, 25, 255, 27, 20, 20, 27, 255, 25, 16, 22, 27, 255 },
    { 255, 26, 20, 15, 24, 255, 26, 19, 19, 26, 255, 24, 15, 20, 26, 255 },
    { 255, 25, 18, 13, 23, 255, 25, 18, 18, 25, 255, 23, 13, 18, 25, 255 },
    { 255, 24, 3, 11, 22, 255, 24, 17, 17, 24, 255, 22, 11, 3, 24, 255 },
    { 255, 23, 1, 9, 21, 255, 23, 16, 16, 23, 255, 21, 9, 1, 23, 255 },
    { 255, 23, 1, 9, 21, 255, 23, 14, 14, 23, 255, 21, 9, 1, 23, 255 },
    { 255, 22, 1, 7, 20, 255, 22, 12, 12, 22, 255, 20, 7, 1, 22, 255 },
    { 255, 21, 1, 6, 20, 255, 21, 10, 10, 21, 255, 20, 6, 1, 21, 255 },
    { 255, 20, 1, 4, 19, 255, 20, 8, 8, 20, 255, 19, 4, 1, 20, 255 },
    { 255, 20, 1, 2, 19, 255, 20, 5, 5, 20, 255, 19, 2, 1, 20, 255 },
    { 255, 20, 1, 2, 19, 255, 20, 5, 5, 20, 255, 19, 2, 1, 20, 255 },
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
    if (target > 1.0f) target = 1.0f;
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
    /* Here the age counts the slots for which the level held has been wrong. */
    if (seen == state->held) state->age = 0;
    if (state->age == 0) return 0;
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
