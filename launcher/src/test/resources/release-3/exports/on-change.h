/*
 * The sensor's side of on-change, exported by Pullwise 0.3.0. C99 or C++.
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
    uint32_t earned;
    float step;
    float reference;
    float sent;
} pullwise_t;

/* Call it when the last update that was sent is known to have arrived. */
static inline void pullwise_acked(pullwise_t *state) {
    state->reference = state->sent;
    state->age = state->since_send;
}

/* It sends at least this often, in slots, while the budget allows. */
#define PULLWISE_MAX_GAP 13UL

/* The step starts here. Each send grows it by this factor, and each send that the budget earns shrinks it. */
#define PULLWISE_FIRST_STEP 1.30869f
#define PULLWISE_GROWTH 1.2840254f

/* Nothing here is random, so any seed will do. */
static inline void pullwise_start(pullwise_t *state, uint32_t seed) {
    (void) seed;
    state->slots_left = state->sends_left = state->earned = 0;
    state->since_send = PULLWISE_MIN_GAP;
    state->age = PULLWISE_MAX_GAP;
    state->step = PULLWISE_FIRST_STEP;
    state->reference = state->sent = 0;
}

static inline int pullwise_wants(pullwise_t *state, double reading) {
    float now = (float) (reading - (0.0));
    float change = now > state->reference ? now - state->reference : state->reference - now;
    state->earned += PULLWISE_WINDOW_SENDS;
    if (state->earned >= PULLWISE_WINDOW_SLOTS) {
        state->earned -= PULLWISE_WINDOW_SLOTS;
        if (state->step > PULLWISE_FIRST_STEP / 64.0f) state->step /= PULLWISE_GROWTH;
    }
    return state->age >= PULLWISE_MAX_GAP || change >= state->step;
}

static inline void pullwise_note(pullwise_t *state, double reading) {
    state->sent = (float) (reading - (0.0));
    if (state->step < PULLWISE_FIRST_STEP * 64.0f) state->step *= PULLWISE_GROWTH;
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
