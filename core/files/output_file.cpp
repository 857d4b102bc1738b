#include "core/files/output_file.h"

#include "core/files/input_file.h"
#include "core/files/platform/platform.h"
#include "core/signal/error.h"
#include "core/signal/platform/private_file.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <cerrno>
#include <random>

namespace ecgait {
namespace {

/// Also where the last link points to nothing yet.
std::filesystem::path behindLinks(std::filesystem::path path) {
    constexpr int longestChain = 40;
    std::error_code ignored;
    for (int links = 0; links < longestChain && is_symlink(path, ignored); ++links) {
        path = path.parent_path() / read_symlink(path, ignored);
    }
    return path;
}

constexpr std::string_view unfinishedEnding = ".ecgait-part";

} // namespace

void OutputFile::Closer::operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }

bool isWrittenDirectly(const std::filesystem::path& path) {
    std::error_code ignored;
    const std::filesystem::file_status status = std::filesystem::status(path, ignored);
    return (exists(status) && !is_regular_file(status)) || standsForOpenFile(path);
}

OutputFile::OutputFile(std::filesystem::path path, Care care) : m_care(care), m_path(std::move(path)) {
    if (isWrittenDirectly(m_path)) {
        m_file.reset(std::fopen(m_path.string().c_str(), "wb"));
    } else {
        m_path = behindLinks(m_path);
        clearAbandoned();
        // Another program may clear the new file away in the moment before it is locked.
        std::error_code ignored;
        for (int attempt = 0; attempt < 100 && !exists(m_unfinished, ignored); ++attempt) {
            m_unfinished = m_path;
            m_unfinished += fmt::format(".{:08x}{}", std::random_device()(), unfinishedEnding);
            m_file.reset(care == Care::Private ? createPrivateFile(m_unfinished)
                                               : std::fopen(m_unfinished.string().c_str(), "wbxe"));
            if (!m_file) {
                fail();
            }
            m_claim.reset(std::fopen(m_unfinished.string().c_str(), "r+be"));
            if (m_claim) {
                claimFile(m_claim.get());
            }
        }
    }
    if (!m_file) {
        fail();
    }
}

void OutputFile::clearAbandoned() const {
    const Folder folder(m_path.parent_path());
    for (const std::string& name : folder.names()) {
        if (name.ends_with(unfinishedEnding) && folder.has(name)) {
            const std::filesystem::path path = m_path.parent_path() / name;
            const std::unique_ptr<std::FILE, Closer> file(std::fopen(path.string().c_str(), "r+be"));
            if (std::error_code ignored; file && tryToClaimFile(file.get())) {
                std::filesystem::remove(path, ignored);
            }
        }
    }
}

OutputFile::~OutputFile() {
    m_file.reset();
    m_claim.reset();
    std::error_code ignored;
    std::filesystem::remove(m_unfinished, ignored);
}

void OutputFile::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), m_file.get()) != bytes.size()) {
        fail();
    }
}

void OutputFile::close() {
    if (m_file && m_care == Care::Private && !flushToDisk(m_file.get())) {
        fail();
    }
    if (m_file && std::fclose(m_file.release()) != 0) {
        fail();
    }
}

void OutputFile::commit() {
    close();
    if (!m_unfinished.empty() && std::rename(m_unfinished.string().c_str(), m_path.string().c_str()) != 0) {
        fail();
    }
    m_claim.reset(); // only now, or another output would take the file for an abandoned one
}

void writeWholeFile(const std::filesystem::path& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

void commitTogether(std::initializer_list<OutputFile*> files) {
    for (const auto step : {&OutputFile::close, &OutputFile::commit}) {
        for (OutputFile* file : files) {
            if (file != nullptr) {
                (file->*step)();
            }
        }
    }
}

std::filesystem::path unusedName(const std::filesystem::path& path) {
    std::filesystem::path name = path;
    std::error_code ignored;
    for (int number = 2; exists(name, ignored); ++number) {
        name.replace_filename(fmt::format("{}-{}{}", path.stem().string(), number, path.extension().string()));
    }
    return name;
}

void OutputFile::fail() const {
    const std::string cause = lowered(std::generic_category().message(errno));
    throw Error(fmt::format("{}: cannot be written: {}", printable(m_path.string()), cause));
}

} // namespace ecgait
