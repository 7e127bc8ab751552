"""Pages for the methods that feed a study: FMSA, life data, fault trees and imported files."""
