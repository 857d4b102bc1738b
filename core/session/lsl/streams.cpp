#include "core/session/lsl/streams.h"

#include "core/session/lsl/library.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {

bool LslStream::isAccelerometer() const {
    return !isText && channels >= 3 && (holds(lowered(type), "acc") || (holds(lowered(name), "acc") && !saysEcg()));
}

bool LslStream::saysEcg() const {
    return !isText && (namesEcg(type) || (namesEcg(name) && !holds(lowered(type), "acc")));
}

LslSearch::LslSearch() : m_resolver(lsl::createResolver(3.0), lsl::destroyResolver) {
    if (!m_resolver) {
        throw Error("Lab Streaming Layer cannot use this computer's network");
    }
}

std::vector<LslStream> LslSearch::found() const {
    std::vector<lsl::Handle> handles(256);
    const int count =
        lsl::resolverResults(m_resolver.get(), handles.data(), static_cast<std::uint32_t>(handles.size()));
    std::vector<LslStream> streams;
    for (lsl::Handle info : std::span(handles).first(static_cast<std::size_t>(std::max(count, 0)))) {
        streams.push_back({{info, lsl::destroyInfo},
                           printable(lsl::getName(info)),
                           printable(lsl::getType(info)),
                           printable(lsl::getHost(info)),
                           static_cast<std::size_t>(lsl::getChannelCount(info)),
                           lsl::getRate(info),
                           lsl::getFormat(info) == lsl::textFormat,
                           lsl::getCreatedAt(info)});
    }
    std::erase_if(streams, [](const LslStream& each) { return each.channels - 1 >= limits::mostChannels; });
    std::ranges::sort(streams, std::greater(), &LslStream::createdAt);
    return streams;
}

std::vector<FoundDevice> LslSearch::devices() const {
    std::vector<FoundDevice> devices;
    for (const LslStream& stream : found()) {
        const std::string rate = stream.rate > 0.0 ? fmt::format(" at {:g} Hz", stream.rate) : "";
        devices.push_back(
            {{SourceAddress::Kind::Lsl, stream.name}, fmt::format("{}{}, on {}", stream.type, rate, stream.host)});
    }
    std::ranges::stable_sort(devices, {}, [](const FoundDevice& each) { return each.address.target; });
    return devices;
}

std::optional<LslStream> LslSearch::named(const std::string& name, const std::string& host) const {
    std::vector<LslStream> streams = found();
    std::erase_if(streams,
                  [&](const LslStream& each) { return each.name != name || (!host.empty() && each.host != host); });
    if (const auto other = std::ranges::adjacent_find(streams, std::not_equal_to(), &LslStream::host);
        other != streams.end()) {
        throw Error(fmt::format("both {} and {} have a stream \"{}\"; rename one", other->host, other[1].host,
                                printable(name)));
    }
    // Some programs give all their streams one name.
    std::ranges::stable_partition(streams, &LslStream::saysEcg);
    return streams.empty() ? std::nullopt : std::optional(streams[0]);
}

std::optional<LslInlet> LslInlet::open(const LslStream& stream) {
    constexpr double patience = 2.0;
    constexpr int bufferedSeconds = 360;
    LslInlet inlet;
    // Without liblsl's own recovery, which waits for ever for a program that comes back under a new identity.
    inlet.m_inlet = {lsl::createInlet(stream.handle.get(), bufferedSeconds, 0, 0), lsl::destroyInlet};
    int error = inlet.m_inlet ? 0 : lsl::lostError;
    if (error == 0) {
        lsl::openStream(inlet.m_inlet.get(), patience, &error);
    }
    if (error == 0) {
        inlet.m_correction = lsl::timeCorrection(inlet.m_inlet.get(), patience, &error);
    }
    const lsl::Handle info = error == 0 ? lsl::getFullInfo(inlet.m_inlet.get(), patience, &error) : nullptr;
    if (info == nullptr) {
        return std::nullopt;
    }
    lsl::Handle channel = lsl::child(lsl::child(lsl::getDescription(info), "channels"), "channel");
    for (; inlet.m_channels.size() < stream.channels; channel = lsl::nextSibling(channel)) {
        inlet.m_channels.push_back(
            {printable(lsl::childValue(channel, "label")), printable(lsl::childValue(channel, "unit"))});
    }
    inlet.m_isSimulated =
        std::string_view(lsl::childValue(lsl::child(lsl::getDescription(info), "acquisition"), "simulated")) == "yes";
    lsl::destroyInfo(info);
    return inlet;
}

std::vector<LslInlet::Sample> LslInlet::pull(bool asText) {
    constexpr std::size_t mostAtOnce = 20'000;
    int error = 0;
    if (const double correction = lsl::timeCorrection(m_inlet.get(), 0.0, &error); error == 0) {
        m_correction = correction;
    }
    const auto count = static_cast<int>(m_channels.size());
    std::vector<Sample> samples;
    while (samples.size() < mostAtOnce) {
        Sample sample{0.0, std::vector<float>(m_channels.size())};
        std::vector<char*> texts(asText ? m_channels.size() : 0);
        sample.time = asText ? lsl::pullText(m_inlet.get(), texts.data(), count, 0.0, &error)
                             : lsl::pullSample(m_inlet.get(), sample.values.data(), count, 0.0, &error);
        for (char* text : texts) {
            sample.text += text != nullptr ? (sample.text.empty() ? "" : " ") + printable(text) : "";
            lsl::destroyString(text);
        }
        m_isLost = error == lsl::lostError;
        if (sample.time == 0.0 || error != 0) {
            break;
        }
        sample.time += m_correction;
        samples.push_back(std::move(sample));
    }
    return samples;
}

Finding checkLsl() {
    try {
        const int version = lsl::libraryVersion();
        return {"lsl", true,
                fmt::format("liblsl {}.{} is there, for Lab Streaming Layer", version / 100, version % 100)};
    } catch (const Error& error) {
        return {"lsl", false, error.what()};
    }
}

} // namespace ecgait
