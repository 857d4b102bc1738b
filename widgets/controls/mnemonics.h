#pragma once

class QWidget;

namespace ecgait {

/// Gives each button, tab and field's label that has no mnemonic a letter that is still free, if there is one.
void assignMnemonics(QWidget& window);

} // namespace ecgait
