#pragma once

#include "app/train_tracker/clip.h"
#include "app/train_tracker/dice.h"

namespace ecgait::training {

/// A gait's artefact of random form, since the recordings show only a few of the forms that electrodes give.
[[nodiscard]] Clip modelledGait(double cadence, std::size_t seconds, Dice& dice);
/// Movements that come again and again, but too slowly or too unevenly for a gait.
[[nodiscard]] Samples modelledSwaying(std::size_t seconds, Dice& dice);
/// A tremor, or a machine.
[[nodiscard]] Samples modelledTremor(std::size_t seconds, Dice& dice);
/// Noise without a heart in it, steady or in bursts.
[[nodiscard]] Samples modelledLostContact(std::size_t seconds, Dice& dice);
/// An artefact in shuffled scraps: as large as a gait's, and without its rhythm.
[[nodiscard]] Samples shuffled(const Samples& artefact, std::size_t seconds, Dice& dice);

/// The dips of a Polar H10's packets and of its advertising, at a usual size.
void addUsualRadio(Samples& ecg, double qrsHeight, Dice& dice);
/// Those and other pulses, of random size and form.
void addAnyRadio(Samples& ecg, double qrsHeight, Dice& dice);

} // namespace ecgait::training
