-- Markdown renders the documents of the corpus.
local job = require("job")
arg = nil -- Else the module takes this file for its own command.
local markdown = require("markdown")
local bytes = 0
for round = 1, 115 do
  for _, name in ipairs(job.files("usr/share/doc", ".md")) do
    bytes = bytes + #markdown("# Edition " .. round .. "\n\n" .. job.read(name))
  end
end
print(bytes)
