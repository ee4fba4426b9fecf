;;; costgame-mode-tests.el --- Tests of costgame-mode  -*- lexical-binding: t; -*-

;;; Commentary:

;; Run from the repository root by .ci/editors.

;;; Code:

(require 'costgame-mode)
(require 'eglot)
(require 'ert)

(defconst costgame-tests--letters
  '((font-lock-keyword-face . ?k) (costgame-vertex-face . ?v) (costgame-player-face . ?p)
    (font-lock-type-face . ?t) (font-lock-builtin-face . ?f) (costgame-number-face . ?n)
    (font-lock-constant-face . ?l) (font-lock-comment-face . ?c)
    (font-lock-comment-delimiter-face . ?c) (costgame-result-face . ?r))
  "The letters of editors/test/scopes.txt, by face.")

(defun costgame-tests--letter (position)
  "The letter for the face at POSITION."
  (alist-get (get-text-property position 'face) costgame-tests--letters ?.))

(defun costgame-tests--files ()
  "The examples, and the files written for the editors' tests."
  (append (file-expand-wildcards "examples/*.game") (file-expand-wildcards "editors/test/*.game")))

(defun costgame-tests--load (path)
  "Replace the buffer's text with the file PATH, in the mode that its name selects."
  (erase-buffer)
  (insert-file-contents path)
  (let ((buffer-file-name path)) (set-auto-mode))
  (should (eq major-mode 'costgame-mode))
  (font-lock-ensure))

(defun costgame-tests--check (excerpt wanted)
  "Check that EXCERPT has the letters WANTED."
  (goto-char (point-min))
  (let* ((start (- (search-forward excerpt) (length excerpt)))
         (found (seq-map-indexed
                 (lambda (letter index)
                   (if (eq letter ?\s) letter (costgame-tests--letter (+ start index))))
                 wanted)))
    (should (equal (list excerpt wanted) (list excerpt (concat found))))))

(ert-deftest costgame-scopes ()
  (with-temp-buffer
    (insert-file-contents "editors/test/scopes.txt")
    (let (excerpt)
      (dolist (row (split-string (buffer-string) "\n" t))
        (pcase (aref row 0)
          (?@ (costgame-tests--load (substring row 2)))
          (?> (setq excerpt (substring row 2)))
          (?= (costgame-tests--check excerpt (substring row 2))))))))

(ert-deftest costgame-items-start-with-keywords ()
  (dolist (path (costgame-tests--files))
    (with-temp-buffer
      (costgame-tests--load path)
      (let ((case-fold-search nil))
        (while (re-search-forward "^[a-z]" nil t)
          (should (eq (costgame-tests--letter (1- (point))) ?k)))))))

(ert-deftest costgame-faces-do-not-depend-on-where-highlighting-starts ()
  (dolist (path (costgame-tests--files))
    (with-temp-buffer
      (costgame-tests--load path)
      (let ((whole (buffer-string)))
        (goto-char (point-max))
        (while (= (forward-line -1) 0)
          (save-excursion (font-lock-fontify-region (point) (line-beginning-position 2))))
        (should (equal-including-properties whole (buffer-string)))))))

(ert-deftest costgame-indentation-agrees-with-the-formatter ()
  (dolist (path (costgame-tests--files))
    (with-temp-buffer
      (costgame-tests--load path)
      (let ((formatted (buffer-substring-no-properties (point-min) (point-max)))
            (inhibit-message t))
        (while (re-search-forward "^ +" nil t)
          (unless (looking-at-p ".*\\*/$") (replace-match "")))
        (indent-region (point-min) (point-max))
        (should (equal formatted (buffer-substring-no-properties (point-min) (point-max))))))))

(ert-deftest costgame-eglot-starts-the-server-and-formats ()
  (let* ((eglot-sync-connect t)
         (folder (make-temp-file "costgame" t))
         (path (expand-file-name "test.game" folder)))
    (write-region "const  É=1;" nil path)
    (unwind-protect
        (with-current-buffer (find-file-noselect path)
          (call-interactively #'eglot)
          (eglot-format-buffer)
          (should (equal (buffer-string) "const É = 1;\n"))
          (eglot-shutdown (eglot-current-server)))
      (delete-directory folder t))))

;;; costgame-mode-tests.el ends here
