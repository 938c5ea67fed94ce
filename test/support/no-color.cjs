// Jest cannot `require` an ES module as Node does, and the type generator requires this one to colour its log.
module.exports = { stdout: false, stderr: false };
