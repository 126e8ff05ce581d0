-- Gives files that end in .hz the file type `hazel`.

vim.filetype.add({ extension = { hz = "hazel" } })
