-- Renders a page with Markdown, which each new state must require.
local markdown = require("markdown")
local parts = {}
for n = 1, 20 do
  parts[n] = "## Part " .. n .. "\n\nSome *plain* text with **bold** words, `code` and [a link](/page/" .. n
    .. ").\nIt goes on & on.\n\n* one\n* two\n* three\n\n> A quotation\n> of two lines.\n\n    local code = " .. n .. "\n"
end
return #markdown(table.concat(parts, "\n"))
