// Small parts that the panels' forms share.
#pragma once

#include "tools/swarf/window/widgets.hpp"

namespace swarf::app {

// A label, with the cursor left at the right of its line for a list or a text field.
void label_before(Ui& ui, const std::string& label);

// note() shows its quantities in the user's units. This does not, so it is for their own words.
void verbatim_note(Ui& ui, const std::string& text);
// As note(), in a colour and with a name.
void coloured_note(Ui& ui, const std::string& name, const std::string& text, ImU32 colour,
                   const std::string& tooltip = "");
// Its quantities are shown in the user's units.
void warning_note(Ui& ui, const std::string& name, const std::string& text, const std::string& tooltip = "");
// Word for word, since it may quote a file.
void error_note(Ui& ui, const std::string& name, const std::string& text);

}  // namespace swarf::app
