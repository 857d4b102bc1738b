/* The encoder of ecgait's open belt protocol (docs/dev/belt-protocol.md). C99, with no library calls, heap or floats.
 *
 * Fill in an ecgait_belt_config and call ecgait_belt_init once. Then call ecgait_belt_add on every tick of the ECG's
 * timer. A sensor for a thigh or a foot uses ecgait_leg_init and ecgait_leg_add in the same way. */
#ifndef ECGAIT_BELT_H
#define ECGAIT_BELT_H

#include <stdint.h>

#define ECGAIT_BELT_VERSION 1
#define ECGAIT_BELT_NO_BATTERY 255
#define ECGAIT_BELT_LONGEST_NAME 16
#define ECGAIT_LEG_MOST_PRESSURES 8
#define ECGAIT_LEG_LONGEST_NAMES 96
#define ECGAIT_BELT_HEADER 5
#define ECGAIT_BELT_LONGEST_PAYLOAD 255

typedef struct {
    uint32_t ecg_millihertz;
    uint32_t ecg_nanovolts_per_count; /* at the electrodes; 0 if the gain is unknown */
    uint32_t acc_micro_g_per_count;
    uint8_t ecg_per_frame;
    uint8_t acc_per_frame; /* must divide ecg_per_frame; 0 without an accelerometer */
    const char* firmware;  /* may be null */
    /* Gets each whole frame. It must copy the bytes, and should drop the frame rather than wait. */
    void (*send)(void* context, const uint8_t* bytes, uint16_t count);
    void* context;
} ecgait_belt_config;

typedef struct {
    ecgait_belt_config config;
    uint8_t battery_percent; /* set it whenever you like */
    uint32_t counter;
    uint32_t since_description; /* in ECG samples */
    uint8_t filled;
    uint8_t frame[ECGAIT_BELT_HEADER + ECGAIT_BELT_LONGEST_PAYLOAD + 2];
} ecgait_belt;

static inline uint8_t* ecgait_belt_put(uint8_t* to, uint32_t value, uint8_t width) {
    for (; width > 0; --width, value >>= 8) {
        *to++ = (uint8_t)value;
    }
    return to;
}

static inline uint8_t* ecgait_belt_put_text(uint8_t* to, const char* text, uint8_t longest) {
    for (uint8_t i = 0; text && i < longest && text[i] != '\0'; ++i) {
        *to++ = (uint8_t)text[i];
    }
    return to;
}

static inline uint16_t ecgait_belt_payload_size(const ecgait_belt_config* config) {
    return (uint16_t)(4 + 2 * config->ecg_per_frame + 6 * config->acc_per_frame);
}

/* Puts the header and the checksum around a payload that is in place, and returns the frame's length. */
static inline uint16_t ecgait_belt_seal(uint8_t* frame, uint8_t type, uint8_t size) {
    const uint16_t end = (uint16_t)(ECGAIT_BELT_HEADER + size);
    uint16_t crc = 0xFFFF;
    frame[0] = 0xEC;
    frame[1] = 0x6A;
    frame[2] = ECGAIT_BELT_VERSION;
    frame[3] = type;
    frame[4] = size;
    for (uint16_t i = 2; i < end; ++i) {
        crc ^= (uint16_t)((uint16_t)frame[i] << 8);
        for (uint8_t bit = 0; bit < 8; ++bit) {
            crc = (uint16_t)((crc & 0x8000) != 0 ? (crc << 1) ^ 0x1021 : crc << 1);
        }
    }
    ecgait_belt_put(frame + end, crc, 2);
    return (uint16_t)(end + 2);
}

static inline void ecgait_belt_send(ecgait_belt* belt, uint8_t type, uint8_t size) {
    belt->config.send(belt->config.context, belt->frame, ecgait_belt_seal(belt->frame, type, size));
}

static inline void ecgait_belt_describe(ecgait_belt* belt) {
    const ecgait_belt_config* config = &belt->config;
    uint8_t* const payload = belt->frame + ECGAIT_BELT_HEADER;
    uint8_t* to = ecgait_belt_put(payload, config->ecg_millihertz, 4);
    to = ecgait_belt_put(to, config->ecg_nanovolts_per_count, 4);
    to = ecgait_belt_put(to, config->acc_micro_g_per_count, 4);
    *to++ = config->ecg_per_frame;
    *to++ = config->acc_per_frame;
    *to++ = belt->battery_percent;
    to = ecgait_belt_put_text(to, config->firmware, ECGAIT_BELT_LONGEST_NAME);
    ecgait_belt_send(belt, 1, (uint8_t)(to - payload));
    belt->since_description = 0;
}

/* Returns 0, and the belt must not be used, if the protocol cannot express the configuration. */
static inline int ecgait_belt_init(ecgait_belt* belt, const ecgait_belt_config* config) {
    belt->config = *config;
    belt->battery_percent = ECGAIT_BELT_NO_BATTERY;
    belt->counter = 0;
    belt->since_description = config->ecg_millihertz / 1000;
    belt->filled = 0;
    return config->send && config->ecg_millihertz >= 50000UL && config->ecg_millihertz <= 2000000UL &&
           config->ecg_per_frame > 0 && ecgait_belt_payload_size(config) <= ECGAIT_BELT_LONGEST_PAYLOAD &&
           (config->acc_per_frame == 0 ||
            (config->ecg_per_frame % config->acc_per_frame == 0 && config->acc_micro_g_per_count > 0));
}

/* Pass the accelerometer's latest reading each time. The encoder keeps those that are due, so that both signals run
 * on the ECG's clock and cannot drift apart. */
static inline void ecgait_belt_add(ecgait_belt* belt, int16_t ecg, int16_t x, int16_t y, int16_t z) {
    const ecgait_belt_config* config = &belt->config;
    uint8_t* const payload = belt->frame + ECGAIT_BELT_HEADER;
    if (belt->filled == 0 && belt->since_description >= config->ecg_millihertz / 1000) {
        ecgait_belt_describe(belt);
    }
    ecgait_belt_put(payload + 4 + 2 * belt->filled, (uint16_t)ecg, 2);
    if (config->acc_per_frame > 0) {
        const uint8_t every = (uint8_t)(config->ecg_per_frame / config->acc_per_frame);
        if (belt->filled % every == 0) {
            uint8_t* to = payload + 4 + 2 * config->ecg_per_frame + 6 * (belt->filled / every);
            to = ecgait_belt_put(to, (uint16_t)x, 2);
            to = ecgait_belt_put(to, (uint16_t)y, 2);
            ecgait_belt_put(to, (uint16_t)z, 2);
        }
    }
    ++belt->since_description;
    if (++belt->filled == config->ecg_per_frame) {
        ecgait_belt_put(payload, belt->counter++, 4);
        ecgait_belt_send(belt, 2, (uint8_t)ecgait_belt_payload_size(config));
        belt->filled = 0;
    }
}

typedef struct {
    uint32_t millihertz;
    uint32_t acc_micro_g_per_count;
    uint8_t per_frame;
    uint8_t pressures;          /* channels under the foot; 0 if there are none */
    const char* firmware;       /* may be null */
    const char* pressure_names; /* such as "heel,toe"; may be null */
    void (*send)(void* context, const uint8_t* bytes, uint16_t count);
    void* context;
} ecgait_leg_config;

typedef struct {
    ecgait_leg_config config;
    uint8_t battery_percent; /* set it whenever you like */
    uint32_t counter;
    uint32_t since_description; /* in samples */
    uint8_t filled;
    uint8_t frame[ECGAIT_BELT_HEADER + ECGAIT_BELT_LONGEST_PAYLOAD + 2];
} ecgait_leg;

static inline uint16_t ecgait_leg_payload_size(const ecgait_leg_config* config, uint8_t samples) {
    return (uint16_t)(4 + samples * (6 + 2 * config->pressures));
}

static inline void ecgait_leg_describe(ecgait_leg* leg) {
    const ecgait_leg_config* config = &leg->config;
    uint8_t* const payload = leg->frame + ECGAIT_BELT_HEADER;
    uint8_t* to = ecgait_belt_put(payload, config->millihertz, 4);
    to = ecgait_belt_put(to, config->acc_micro_g_per_count, 4);
    *to++ = config->per_frame;
    *to++ = config->pressures;
    *to++ = leg->battery_percent;
    to = ecgait_belt_put_text(to, config->firmware, ECGAIT_BELT_LONGEST_NAME);
    *to++ = 0;
    to = ecgait_belt_put_text(to, config->pressure_names, ECGAIT_LEG_LONGEST_NAMES);
    config->send(config->context, leg->frame, ecgait_belt_seal(leg->frame, 3, (uint8_t)(to - payload)));
    leg->since_description = 0;
}

/* Returns 0, and the sensor must not be used, if the protocol cannot express the configuration. */
static inline int ecgait_leg_init(ecgait_leg* leg, const ecgait_leg_config* config) {
    leg->config = *config;
    leg->battery_percent = ECGAIT_BELT_NO_BATTERY;
    leg->counter = 0;
    leg->since_description = config->millihertz / 1000;
    leg->filled = 0;
    return config->send && config->millihertz >= 50000UL && config->millihertz <= 2000000UL &&
           config->acc_micro_g_per_count > 0 && config->per_frame > 0 &&
           config->pressures <= ECGAIT_LEG_MOST_PRESSURES &&
           ecgait_leg_payload_size(config, config->per_frame) <= ECGAIT_BELT_LONGEST_PAYLOAD;
}

/* `pressures` holds one reading for each channel, which rises with the load. It may be null if there are none. */
static inline void ecgait_leg_add(ecgait_leg* leg, int16_t x, int16_t y, int16_t z, const uint16_t* pressures) {
    const ecgait_leg_config* config = &leg->config;
    uint8_t* const payload = leg->frame + ECGAIT_BELT_HEADER;
    uint8_t* to = payload + ecgait_leg_payload_size(config, leg->filled);
    if (leg->filled == 0 && leg->since_description >= config->millihertz / 1000) {
        ecgait_leg_describe(leg);
    }
    to = ecgait_belt_put(to, (uint16_t)x, 2);
    to = ecgait_belt_put(to, (uint16_t)y, 2);
    to = ecgait_belt_put(to, (uint16_t)z, 2);
    for (uint8_t i = 0; i < config->pressures; ++i) {
        to = ecgait_belt_put(to, pressures[i], 2);
    }
    ++leg->since_description;
    if (++leg->filled == config->per_frame) {
        ecgait_belt_put(payload, leg->counter++, 4);
        config->send(config->context, leg->frame, ecgait_belt_seal(leg->frame, 4, (uint8_t)(to - payload)));
        leg->filled = 0;
    }
}

#endif
