/* Turns lines of "ecg x y z" counts into the byte stream of the papers' belt. */
#include "ble/firmware/ecgait_belt.h"

#include <stdio.h>

static void send(void* file, const uint8_t* bytes, uint16_t count) { fwrite(bytes, 1, count, file); }

int main(void) {
    const ecgait_belt_config config = {200000, 1526, 3906, 16, 4, "papers 1.0", send, stdout};
    ecgait_belt belt;
    if (!ecgait_belt_init(&belt, &config)) {
        return 1;
    }
    belt.battery_percent = 82;
    for (int16_t ecg, x, y, z; scanf("%hd %hd %hd %hd", &ecg, &x, &y, &z) == 4;) {
        ecgait_belt_add(&belt, ecg, x, y, z);
    }
    return 0;
}
