#include "app/window/preferences_file.h"

#include "core/signal/platform/private_file.h"

#include <QDir>
#include <QSettings>

namespace ecgait {

PreferencesFile::PreferencesFile(QString path) : m_path(std::move(path)) {
    m_writer.setMaxThreadCount(1);
    // It holds the last subject's details. Qt keeps the mode of a file that is there.
    QFile::setPermissions(m_path, QFile::permissions(m_path) & (QFile::ReadOwner | QFile::WriteOwner));
    const QSettings file(m_path, QSettings::IniFormat);
    for (const QString& key : file.allKeys()) {
        m_values[key] = file.value(key);
    }
}

void PreferencesFile::setValue(const QString& key, const QVariant& value) {
    m_values[key] = value;
    const std::scoped_lock lock(m_mutex);
    if (m_unwritten.isEmpty()) {
        m_writer.start([this] { writeChanges(); });
    }
    m_unwritten[key] = value;
}

void PreferencesFile::writeChanges() {
    std::unique_lock lock(m_mutex);
    const QVariantMap changes = std::exchange(m_unwritten, {});
    lock.unlock();
    QFileInfo(m_path).dir().mkpath(".");
    if (std::FILE* created = createPrivateFile(QFile::encodeName(m_path).toStdString())) {
        static_cast<void>(std::fclose(created));
    }
    QSettings file(m_path, QSettings::IniFormat);
    for (const auto& [key, value] : changes.asKeyValueRange()) {
        file.setValue(key, value);
    }
}

} // namespace ecgait
