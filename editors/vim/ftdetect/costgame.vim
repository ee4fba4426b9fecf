" Vim reads ftdetect files inside its own autocommand group.
" vint: -ProhibitAutocmdWithNoGroup
autocmd BufNewFile,BufRead *.game setfiletype costgame
