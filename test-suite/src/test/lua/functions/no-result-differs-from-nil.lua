local function none() end
local function bare() return end
local function one() return nil end
print(select("#", none()), select("#", bare()), select("#", one()), select("#", (none())), select("#", none(), none()))
