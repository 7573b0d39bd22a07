-- markdown.lua from the corpus (on LUA_PATH) renders a document.
local arguments = arg
arg = nil -- or the module takes this file, by its name, for its own command
local markdown = require("markdown")
arg = arguments

local section = [[
Chapter @
=========

A paragraph with *emphasis*, **strong words**, `inline <code>` and a [link](http://example.com/@ "Title").
It goes on over a second line, with a [reference][ref@], an ampersand & a <span>tag</span>.

## Steps

1. Unpack the _archive_ number @.
2. Run it:

        tool --flag @ < input

3. Read the ![chart](chart@.png) with care.

> A quotation with a list:
>
> * first item
> * second **item**
>     * nested item

* * *

[ref@]: http://example.com/reference/@

]]

local sections = {}
for i = 1, 25 do sections[i] = section:gsub("@", tostring(i)) end
local document = table.concat(sections)

local function run()
  local html
  for _ = 1, 10 do html = markdown(document) end
  return ("%d %d"):format(#html, select(2, html:gsub("<%a", "")))
end

if ... then return run end
print(run())
