#include "app/window/preferences.h"

#include "core/signal/error.h"
#include "core/signal/platform/private_file.h"
#include "core/signal/text.h"
#include "widgets/controls/labels.h"

#include <QDir>
#include <QStandardPaths>

#include <array>

namespace ecgait {
namespace {

constexpr int formatVersion = 1;
constexpr qsizetype mostRecentFiles = 8;
constexpr std::array appearanceNames{"system", "light", "dark"};

constexpr std::array subjectFigures{
    std::pair("subject/age_years", &Subject::ageYears), std::pair("subject/mass_kg", &Subject::massKg),
    std::pair("subject/height_cm", &Subject::heightCm), std::pair("subject/chest_cm", &Subject::chestCm)};

QString usersFile() {
    return QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation) + "/ecgait/ecgait.ini";
}

QString keyOf(const Setting& setting) { return "analysis/" + toQt(setting.key); }

} // namespace

Preferences::Preferences(const QString& path) : m_file(path.isEmpty() ? usersFile() : path, QSettings::IniFormat) {
    // It holds the last subject's details. Qt keeps the mode of a file that is there.
    QFileInfo(m_file.fileName()).dir().mkpath(".");
    if (std::FILE* created = createPrivateFile(QFile::encodeName(m_file.fileName()).toStdString())) {
        static_cast<void>(std::fclose(created));
    }
    QFile::setPermissions(m_file.fileName(),
                          QFile::permissions(m_file.fileName()) & (QFile::ReadOwner | QFile::WriteOwner));
}

void Preferences::store(const QString& key, const QVariant& value) {
    if (!m_file.contains("format")) {
        m_file.setValue("format", formatVersion);
    }
    m_file.setValue(key, value);
}

AnalysisSettings Preferences::analysis(QStringList& problems) const {
    const auto attempt = [&](const auto& step) {
        try {
            step();
            return true;
        } catch (const Error& error) {
            problems
                << QObject::tr("%1: %2, so the published value is used.").arg(m_file.fileName(), toQt(error.what()));
            return false;
        }
    };
    AnalysisSettings settings;
    for (const Setting& setting : allSettings()) {
        if (m_file.contains(keyOf(setting))) {
            // QSettings reads a decimal comma as a list of two.
            const std::string text = m_file.value(keyOf(setting)).toStringList().join(',').toStdString();
            attempt([&] {
                const std::optional<double> value = toNumber(text);
                if (!value) {
                    throw Error(std::string(setting.key) + " needs a number, not \"" + printable(text) + '"');
                }
                setting.set(settings, *value);
            });
        }
    }
    return attempt([&] { checkForCounting(settings); }) ? settings : AnalysisSettings();
}

void Preferences::setAnalysis(const AnalysisSettings& settings) {
    for (const Setting& setting : allSettings()) {
        store(keyOf(setting), QString::number(setting.get(settings), 'g', 12));
    }
}

Appearance Preferences::appearance() const {
    const auto* found =
        std::find(appearanceNames.begin(), appearanceNames.end(), m_file.value("window/appearance").toString());
    return found == appearanceNames.end() ? Appearance::System
                                          : static_cast<Appearance>(found - appearanceNames.begin());
}

void Preferences::setAppearance(Appearance appearance) {
    store("window/appearance", appearanceNames.at(static_cast<std::size_t>(appearance)));
}

QByteArray Preferences::geometry() const { return m_file.value("window/geometry").toByteArray(); }

void Preferences::setGeometry(const QByteArray& geometry) { store("window/geometry", geometry); }

SessionChoices Preferences::session() const {
    const QString documents = QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation) + "/ecgait";
    return {m_file.value("session/folder", documents).toString(), m_file.value("session/protocol").toString(),
            numberInText(m_file.value("session/tightness").toString()),
            numberInText(m_file.value("session/heart_limit").toString())};
}

void Preferences::setSession(const SessionChoices& choices) {
    store("session/folder", choices.folder);
    store("session/protocol", choices.protocol);
    store("session/tightness", numberText(choices.tightness));
    store("session/heart_limit", numberText(choices.heartLimit));
}

Subject Preferences::lastSubject() const {
    Subject subject{.code = m_file.value("subject/code").toString().toStdString(),
                    .sex = m_file.value("subject/sex").toString().toStdString()};
    for (const auto& [key, figure] : subjectFigures) {
        subject.*figure = numberInText(m_file.value(key).toString());
    }
    return subject;
}

void Preferences::setLastSubject(const Subject& subject) {
    store("subject/code", toQt(subject.code));
    store("subject/sex", toQt(subject.sex));
    for (const auto& [key, figure] : subjectFigures) {
        store(key, numberText(subject.*figure));
    }
}

QString Preferences::activityModel() const { return m_file.value("motion/activity_model").toString(); }

void Preferences::setActivityModel(const QString& path) { store("motion/activity_model", path); }

QVariantMap Preferences::belt() const {
    QVariantMap belt;
    for (const QString& key : m_file.allKeys()) {
        if (key.startsWith("belt/")) {
            belt[key.section('/', 1)] = m_file.value(key);
        }
    }
    return belt;
}

void Preferences::setBelt(const QVariantMap& belt) {
    for (const auto& [key, value] : belt.asKeyValueRange()) {
        store("belt/" + key, value);
    }
}

QStringList Preferences::recentFiles() const { return m_file.value("window/recent").toStringList(); }

void Preferences::addRecentFile(const QString& path) {
    QStringList files = recentFiles();
    files.removeAll(path);
    files.prepend(path);
    store("window/recent", files.mid(0, mostRecentFiles));
}

} // namespace ecgait
