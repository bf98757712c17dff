#include "src/output/html/page_text.hpp"

#include <array>
#include <utility>

namespace screenproof {

std::string_view style_sheet() {
  return R"css(
*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}
body{font:15px/1.45 system-ui,sans-serif;color:#1b1b1b;background:#fff;max-width:1040px;margin:0 auto;padding:24px}
h1{font-size:26px;margin:0}h2{font-size:20px;margin:0}h3{font-size:15px;margin:0 0 6px}
h1,h2,h3,td,li{overflow-wrap:break-word}p{margin:6px 0}a{color:#005a8f}
section{margin-top:36px;padding-top:18px;border-top:2px solid #ccc}
header{display:flex;gap:16px;align-items:center;justify-content:space-between}
header .status{font-size:20px;padding:4px 16px;text-transform:uppercase}
.status{white-space:nowrap;font-weight:600;border-radius:4px;padding:0 6px;border:1px solid}
.good{color:#004a77;background:#e2f0fa}.bad{color:#fff;background:#a32d00;border-color:#a32d00}
.doubt{color:#5c4300;background:#fff1c2}.plain{color:#555;border-color:transparent;font-weight:400}
.simulated{border:2px dashed #777;padding:6px 10px;font-weight:600;margin:12px 0}
.about,figure p,footer{color:#4a4a4a}figure p,footer{font-size:13px}
.figures{display:flex;flex-wrap:wrap;gap:18px 20px;margin:18px 0}
figure{margin:0;break-inside:avoid;min-width:0}.long{break-inside:auto}
.whole,details{width:100%}.half{width:calc(50% - 10px)}.quarter{width:calc(25% - 15px)}
img{display:block;width:100%;height:auto;max-height:520px;object-fit:contain;object-position:left}
.plot{display:block;width:100%;font-size:12px}.rule{stroke:#e2e2e2}.band{fill:#cfe5f3;stroke:#8db8d6}
.legend{font-size:13px}.legend span{margin-right:16px;white-space:nowrap}
.scroll{overflow-x:auto}table{border-collapse:collapse;width:100%;font-size:13.5px}
th,td{text-align:left;vertical-align:top;padding:4px 14px 4px 0;border-bottom:1px solid #ddd}
tr{break-inside:avoid}.number{text-align:right;font-variant-numeric:tabular-nums}
.heat{table-layout:fixed}.heat td,.heat th{text-align:center;padding:7px 2px;border:1px solid #ccc}
.heat .flagged{font-weight:700;box-shadow:inset 0 0 0 2px #1b1b1b}
.inputs td:last-child{font:11.5px/1.7 monospace}.inputs td{overflow-wrap:anywhere}
.premises{margin:18px 0}.premises td:nth-child(2),.checks td:nth-child(2){white-space:nowrap}.checks td:last-child{font-size:12px;color:#555;width:19%}
.dense td,.dense th{padding-right:4px}.dense td:first-child{min-width:9em;overflow-wrap:anywhere}
.dense .status{font-size:.8em;padding:0 3px}
summary{cursor:pointer;font-weight:600}footer{margin-top:32px;border-top:1px solid #ccc;padding-top:10px}
nav ul{columns:2;padding:0;list-style:none;font-size:13.5px}nav li{margin-bottom:3px;break-inside:avoid}
@media screen and (max-width:640px){.half{width:100%}.quarter{width:calc(50% - 10px)}nav ul{columns:1}}
@page{margin:14mm}
@media print{body{font-size:11px;padding:0}table,figure p,.legend{font-size:9.5px}.checks td:last-child{font-size:8.5px}
.inputs td:last-child{font-size:8px}section{break-before:page;border:0;margin:0;padding:0}h2,h3{break-after:avoid}
h3{font-size:11px}img{max-height:75mm}.scroll{overflow:visible}details:not([open]),nav{display:none}.heat td{padding:3px}}
)css";
}

std::string_view about_test(std::string_view test) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> texts{{
      {"jitter",
       "Smooth video needs every frame to stay on the screen equally long. The display lights one box in each "
       "frame while a camera exposes for one second, so a frame that stays too long shows as a brighter box."},
      {"framedrop",
       "The display lights one box in each frame while a camera exposes for one second. A frame that it "
       "never shows leaves its box black."},
      {"batch",
       "VESA's MediaSync and AdaptiveSync logos need even frame times (jitter) at ten video rates, and no "
       "dropped frames. Each is judged from one-second photos of a moving box."},
      {"flicker",
       "Variable refresh can make a still picture flicker. A light probe records mid gray, and the flicker is "
       "weighted by how well the eye sees its frequency. More negative is better."},
      {"g2g", "How long the display takes to change between shades of gray, and how far it overshoots on the way."},
      {"risetime", "How long the display takes to go from black to full brightness."},
      {"displayhdr", "VESA's DisplayHDR tiers set limits on brightness, black level, colour range and accuracy."},
      {"backlight", "IEC 61747-30-4 describes a display with a dynamic backlight. It sets methods, but no limits."},
      {"assess", "All the evidence on one display, against each mandate of a logo. Missing evidence is never a pass."},
      {"verify", "A saved result, computed again from the same files with the same options."},
  }};
  for (const auto& [name, text] : texts) {
    if (name == test) return text;
  }
  return "";
}

std::string_view about_verdict(Verdict verdict) {
  constexpr std::array<std::string_view, 6> texts{
      "Every limit that was tested is met.",
      "Measured; there are no limits to meet.",
      "Nothing failed, but something that the standard asks for is missing.",
      "A measurement cannot be trusted and must be retaken. That says nothing about the display.",
      "A file could not be used.",
      "A valid measurement breaks a limit.",
  };
  return texts.at(static_cast<std::size_t>(verdict));
}

}  // namespace screenproof
